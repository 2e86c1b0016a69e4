<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-buses</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-bus-linux-can</artifactId>
  <description>Converters and sensors through IIO</description>
  <dependencies>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-native</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-native</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
