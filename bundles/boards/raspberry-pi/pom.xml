<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-boards</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-board-raspberry-pi</artifactId>
  <description>The Raspberry Pi Zero 2, 3, 4 and 5</description>
</project>
