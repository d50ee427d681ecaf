<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>bdm</groupId>
    <artifactId>bdm-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>bdm-debugger</artifactId>
  <description>Sessions, run control, flash programming and semihosting on any target</description>

  <dependencies>
    <dependency>
      <groupId>bdm</groupId>
      <artifactId>bdm-protocol</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>bdm</groupId>
      <artifactId>bdm-formats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>bdm</groupId>
      <artifactId>cpu32-isa</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>bdm</groupId>
      <artifactId>bdm-simulation</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>bdm</groupId>
      <artifactId>cpu32-sim</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>bdm</groupId>
      <artifactId>bdm-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <!-- Only for tests that ask for it: the long sweeps, whose cases each have a simulator and a folder of their own. -->
            <junit.jupiter.execution.parallel.enabled>true</junit.jupiter.execution.parallel.enabled>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
