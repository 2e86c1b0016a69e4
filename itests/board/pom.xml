<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-itests</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-itests-board</artifactId>
  <description>Tests on the emulated board and on replicas of others</description>
  <properties>
    <excludedGroups>board</excludedGroups>
  </properties>
  <dependencies>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-itests-support</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
  <build>
    <plugins>
      <!-- The benchmarks boot the same board. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
  <profiles>
    <!-- Adds the tests that boot the emulator. -->
    <profile>
      <id>board</id>
      <properties>
        <excludedGroups></excludedGroups>
      </properties>
    </profile>
  </profiles>
</project>
