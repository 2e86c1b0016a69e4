<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-itests</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-itests-commands</artifactId>
  <description>Tests of the commands</description>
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
    <!-- Adds the tests that take longer, and those that need root to become another user. -->
    <profile>
      <id>system</id>
      <properties>
        <excludedGroups>board</excludedGroups>
      </properties>
    </profile>
  </profiles>
</project>
