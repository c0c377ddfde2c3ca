<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.extrafun</groupId>
    <artifactId>extrafun-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>extrafun-spring-boot-starter</artifactId>
  <description>The one dependency that a Spring Boot application adds</description>

  <properties>
    <module.name>dev.extrafun.spring.starter</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.extrafun</groupId>
      <artifactId>extrafun-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.extrafun</groupId>
      <artifactId>extrafun-spring-boot-autoconfigure</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-json</artifactId>
    </dependency>
  </dependencies>
</project>
