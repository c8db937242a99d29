<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, whose choice of other libraries' versions it would force on its users. -->
  <groupId>io.weir</groupId>
  <artifactId>weir-bom</artifactId>
  <version>1.1.0</version>
  <packaging>pom</packaging>
  <description>One version for all parts of the Weir SDK</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-exporter-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-stages</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-metering</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-optional-modules</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-encoder</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-transport</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-transport-kafka</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-paths</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.weir</groupId>
        <artifactId>weir-collector</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
