<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.redblue</groupId>
    <artifactId>redblue-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>redblue-mpi</artifactId>
  <name>RedBlue MPI</name>
  <description>Runs one plan on several processes, over Open MPI or MPICH.</description>

  <properties>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.redblue</groupId>
      <artifactId>redblue-runtime</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
