package dev.extrafun.docs;

interface Gateway {
    Receipt charge(String orderId, long cents);
}
