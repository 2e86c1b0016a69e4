<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.backplane</groupId>
    <artifactId>backplane-boards</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>backplane-board-sabrelite</artifactId>
  <description>The i.MX6 SABRE Lite</description>
</project>
