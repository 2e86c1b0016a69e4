<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-services</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-service-modbus</artifactId>
  <description>Modbus over RTU and TCP, as a client and as a server</description>
  <dependencies>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
