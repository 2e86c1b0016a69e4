<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-drivers</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-driver-mcp9808</artifactId>
  <description>MCP9808 thermometers</description>
</project>
