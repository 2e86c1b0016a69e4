<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-apps</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-app-status-display</artifactId>
  <description>Shows ports on a screen</description>
</project>
