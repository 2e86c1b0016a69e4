<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-itests</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-itests-upgrades</artifactId>
  <description>Tests of packages and rollback</description>
  <dependencies>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-itests-support</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-api</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.annotation</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
