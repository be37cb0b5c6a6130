<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.redblue</groupId>
    <artifactId>redblue-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>redblue-scheduler</artifactId>
  <name>RedBlue scheduler</name>
  <description>Graphs, strategies, their rules and cost, schedulers and file formats.</description>

  <dependencies>
    <dependency>
      <groupId>org.graphper</groupId>
      <artifactId>graph-support-dot</artifactId>
      <version>1.5.1</version>
      <exclusions>
        <!-- Only the DOT grammar is used, not the layout engine. -->
        <exclusion>
          <groupId>org.graphper</groupId>
          <artifactId>graph-support-core</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
