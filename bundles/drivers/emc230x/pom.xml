<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-drivers</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-driver-emc230x</artifactId>
  <description>EMC2301, EMC2302, EMC2303 and EMC2305 fan controllers</description>
</project>
