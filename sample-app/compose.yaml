# Servers for the sample's profiles, reachable from this machine only.
services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_PASSWORD: order-desk
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
  redis:
    image: redis:7.0
    command: redis-server --appendonly yes --appendfsync always --maxmemory-policy noeviction --protected-mode no
    ports: ["127.0.0.1:6379:6379"]
    volumes: ["redis:/data"]

volumes:
  postgres:
  redis:
