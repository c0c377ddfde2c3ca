extrafun:
  tasks:
    shutdown-grace: 10s
    executors:
      suppliers: {max-concurrency: 64, queue-capacity: 256}
  once:
    max-wait: 3s
  optionals:
    loaders:
      rates: {timeout: 2s, ttl: 10m}
  state:
    interval: 5s
  store:
    type: file

desk:
  quote-deadline-millis: 500
  suppliers:
    - {name: North, delay: 120ms, unit-price: 4.20}
    - {name: East, delay: 320ms, unit-price: 3.90}
    - {name: South, delay: 750ms, unit-price: 3.60}
    - {name: West, delay: 5s, unit-price: 3.10}
  rates-delay: 800ms
  charge-delay: 300ms
  charge-limit: 5s

server:
  address: 127.0.0.1

management:
  endpoints.web.exposure.include: health, metrics, extrafun

spring:
  application.name: order-desk
  # Each profile below switches on the one server that it needs.
  autoconfigure.exclude:
    - org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration
    - org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration
  data.redis.repositories.enabled: false

---
spring:
  config.activate.on-profile: postgres
  autoconfigure.exclude: org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration
  datasource:
    url: jdbc:postgresql://127.0.0.1:5432/postgres
    username: postgres
    password: order-desk
extrafun:
  store:
    type: jdbc
    jdbc.initialize-schema: always

---
spring:
  config.activate.on-profile: redis
  autoconfigure.exclude: org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration
  data.redis: {host: 127.0.0.1, timeout: 2s}
extrafun:
  store:
    type: redis
