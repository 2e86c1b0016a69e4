<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-drivers</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-driver-ds18b20</artifactId>
  <description>DS18B20 thermometers through the kernel's 1-Wire files</description>
  <dependencies>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.core</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
