<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-buses</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-bus-simulator</artifactId>
  <description>Simulated buses and the world around them</description>
</project>
