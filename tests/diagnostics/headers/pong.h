GET "ping"
