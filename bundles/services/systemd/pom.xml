<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-services</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-service-systemd</artifactId>
  <description>Readiness and watchdog notifications for systemd</description>
  <dependencies>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-native</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
