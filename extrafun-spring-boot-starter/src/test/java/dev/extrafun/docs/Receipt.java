package dev.extrafun.docs;

record Receipt(String orderId, long cents) {}
