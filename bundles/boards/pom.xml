<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-bundles</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-boards</artifactId>
  <packaging>pom</packaging>
  <description>Board profiles, which hold only data</description>
  <modules>
    <module>beaglebone</module>
    <module>iobc</module>
    <module>raspberry-pi</module>
    <module>sabrelite</module>
  </modules>
</project>
