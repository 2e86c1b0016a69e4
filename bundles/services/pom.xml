<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-bundles</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-services</artifactId>
  <packaging>pom</packaging>
  <description>Ways to reach and manage a running unit</description>
  <modules>
    <module>console</module>
    <module>updater</module>
    <module>trace</module>
    <module>web</module>
    <module>uplink</module>
    <module>mqtt</module>
    <module>hawkbit</module>
    <module>systemd</module>
  </modules>
  <dependencies>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
