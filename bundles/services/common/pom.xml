<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-services</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-service-common</artifactId>
  <description>What the services share; each carries a private copy of this package</description>
</project>
