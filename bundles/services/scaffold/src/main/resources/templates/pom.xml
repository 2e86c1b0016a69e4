<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>{{group}}</groupId>
  <artifactId>{{name}}</artifactId>
  <!-- Raise this for each package that you install. -->
  <version>1.0.0</version>
  <description>The {{name}} {{kind}} for Backplane</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- Releases name bundles by digest, so equal sources should give equal jars. -->
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
    <backplane.lib>${project.basedir}/lib</backplane.lib>
  </properties>

  <dependencies>
    <!-- These two are files of the project, so no repository or mirror has to know them. -->
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-api</artifactId>
      <version>1</version>
      <scope>system</scope>
      <systemPath>${backplane.lib}/backplane-api.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>io.backplane</groupId>
      <artifactId>backplane-testkit</artifactId>
      <version>1</version>
      <scope>system</scope>
      <systemPath>${backplane.lib}/backplane-testkit.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.component.annotations</artifactId>
      <version>1.5.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>2.0.20</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>${project.artifactId}</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
      </plugin>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <version>7.4.0</version>
        <configuration>
          <!-- A bundle replaces the installed one that has its symbolic name. -->
          <bnd><![CDATA[
            Bundle-SymbolicName: {{group}}.{{kind}}.{{name}}
            -noextraheaders: true
            -noimportjava: true
            -reproducible: true
          ]]></bnd>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>bnd-process</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <archive>
            <manifestFile>${project.build.outputDirectory}/META-INF/MANIFEST.MF</manifestFile>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
