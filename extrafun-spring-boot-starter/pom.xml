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
    <!-- The Kotlin that Boot 3.5 names cannot run on JDK 25. -->
    <test.kotlin.version>2.2.21</test.kotlin.version>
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

    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-test</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- For the recipes. -->
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-jms</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.activemq</groupId>
      <artifactId>activemq-broker</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-stdlib</artifactId>
      <version>${test.kotlin.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-reflect</artifactId>
      <version>${test.kotlin.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-compiler-embeddable</artifactId>
      <version>${test.kotlin.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Builds the projects in src/it against the packaged jars, with a repository of their own. -->
    <profile>
      <id>installation</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-invoker-plugin</artifactId>
            <version>3.10.1</version>
            <configuration>
              <cloneProjectsTo>${project.build.directory}/it</cloneProjectsTo>
              <localRepositoryPath>${project.build.directory}/it-repository</localRepositoryPath>
              <settingsFile>src/it/settings.xml</settingsFile>
              <mergeUserSettings>true</mergeUserSettings>
              <failIfNoProjects>true</failIfNoProjects>
              <streamLogsOnFailures>true</streamLogsOnFailures>
              <extraArtifacts>
                <extraArtifact>dev.extrafun:extrafun-core:${project.version}:jar:sources</extraArtifact>
                <extraArtifact>dev.extrafun:extrafun-core:${project.version}:jar:javadoc</extraArtifact>
                <extraArtifact>dev.extrafun:extrafun-spring-boot-autoconfigure:${project.version}:jar:sources</extraArtifact>
                <extraArtifact>dev.extrafun:extrafun-spring-boot-autoconfigure:${project.version}:jar:javadoc</extraArtifact>
              </extraArtifacts>
              <goals>
                <goal>test</goal>
              </goals>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>install</goal>
                  <goal>run</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
