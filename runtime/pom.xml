<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.redblue</groupId>
    <artifactId>redblue-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>redblue-runtime</artifactId>
  <name>RedBlue runtime</name>
  <description>Plans task graphs and runs them on pinned workers.</description>

  <dependencies>
    <dependency>
      <groupId>dev.redblue</groupId>
      <artifactId>redblue-scheduler</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jctools</groupId>
      <artifactId>jctools-core</artifactId>
      <version>4.0.7</version>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <version>1.18.0</version>
    </dependency>
    <dependency>
      <groupId>net.openhft</groupId>
      <artifactId>chronicle-map</artifactId>
      <version>2026.1</version>
      <exclusions>
        <exclusion>
          <groupId>net.openhft</groupId>
          <artifactId>chronicle-analytics</artifactId>
        </exclusion>
        <exclusion>
          <groupId>junit</groupId>
          <artifactId>junit</artifactId>
        </exclusion>
        <exclusion>
          <groupId>net.openhft</groupId>
          <artifactId>affinity</artifactId>
        </exclusion>
        <exclusion>
          <groupId>net.java.dev.jna</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Its tests look at which CPUs are claimed, and by whom. -->
          <forkCount>1</forkCount>
          <systemPropertyVariables>
            <!-- Calibration itself is tested here. -->
            <redblue.test.haste>1</redblue.test.haste>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>generate-chronicle-state</id>
            <phase>process-classes</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>java</executable>
              <arguments>
                <argument>-XX:TieredStopAtLevel=1</argument>
                <argument>-Dslf4j.internal.verbosity=ERROR</argument>
                <argument>@${maven.multiModuleProjectDirectory}/config/jvm.options</argument>
                <argument>-cp</argument>
                <classpath/>
                <argument>${maven.multiModuleProjectDirectory}/config/ChronicleState.java</argument>
                <argument>${project.build.outputDirectory}/dev/redblue/runtime/internal/store/chronicle-state.bin</argument>
                <argument>${project.build.directory}/chronicle-state</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
