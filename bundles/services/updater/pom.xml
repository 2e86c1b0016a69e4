<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-services</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-service-updater</artifactId>
  <description>Signed packages, probation and rollback</description>
  <dependencies>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-store</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
