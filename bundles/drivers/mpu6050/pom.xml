<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-drivers</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-driver-mpu6050</artifactId>
  <description>The MPU-6050 accelerometer and gyroscope</description>
</project>
