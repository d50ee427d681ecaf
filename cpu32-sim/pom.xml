<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>bdm</groupId>
    <artifactId>bdm-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>cpu32-sim</artifactId>
  <description>A simulated CPU32 board with its BDM port</description>

  <properties>
    <!-- What takes the place of the package line in the translator's copy of cpu.semantics. -->
    <semantics>package bdm.internal.sim.jit.semantics;</semantics>
  </properties>

  <dependencies>
    <dependency>
      <groupId>bdm</groupId>
      <artifactId>bdm-protocol</artifactId>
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
      <artifactId>bdm-formats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <version>${asm.version}</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>${gson.version}</version>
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
      <!-- The translator gets its own copy of the instruction semantics. That package's package-info.java says why. -->
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <executions>
          <execution>
            <id>copy-semantics</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>copy-resources</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/generated-sources/semantics/bdm/internal/sim/jit/semantics</outputDirectory>
              <useDefaultDelimiters>false</useDefaultDelimiters>
              <delimiters>
                <delimiter>package bdm.internal.sim.cpu.*;</delimiter>
              </delimiters>
              <resources>
                <resource>
                  <directory>src/main/java/bdm/internal/sim/cpu/semantics</directory>
                  <filtering>true</filtering>
                </resource>
              </resources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>add-source</goal>
            </goals>
            <configuration>
              <sources>
                <source>${project.build.directory}/generated-sources/semantics</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
