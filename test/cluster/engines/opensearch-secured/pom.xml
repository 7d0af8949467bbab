<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>xun-search</groupId>
  <artifactId>test-opensearch-secured</artifactId>
  <version>1</version>
  <properties>
    <!-- The plugin is built for exactly one version of the engine. -->
    <opensearch.version>2.19.4</opensearch.version>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.opensearch</groupId>
      <artifactId>opensearch</artifactId>
      <version>${opensearch.version}</version>
    </dependency>
    <!-- Holds its own dependencies too, the Netty transport among them. The launcher unpacks it. -->
    <dependency>
      <groupId>org.opensearch.plugin</groupId>
      <artifactId>opensearch-security</artifactId>
      <version>${opensearch.version}.0</version>
      <type>zip</type>
    </dependency>
    <dependency>
      <groupId>org.apache.logging.log4j</groupId>
      <artifactId>log4j-core</artifactId>
      <version>2.21.0</version>
    </dependency>
  </dependencies>
</project>
