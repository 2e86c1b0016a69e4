<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-drivers</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-driver-bme680</artifactId>
  <description>BME680 and BME688 gas, temperature, pressure and humidity sensors</description>
</project>
