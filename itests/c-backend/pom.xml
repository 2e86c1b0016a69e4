<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-itests</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-itests-c-backend</artifactId>
  <description>Tests of buses written in C</description>
  <properties>
    <excludedGroups>system</excludedGroups>
  </properties>
  <dependencies>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-itests-support</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
  <profiles>
    <!-- Adds the tests that need make and g++, also for 32-bit ARM. -->
    <profile>
      <id>system</id>
      <properties>
        <excludedGroups></excludedGroups>
      </properties>
    </profile>
  </profiles>
</project>
