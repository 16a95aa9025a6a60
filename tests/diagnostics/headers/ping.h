GET "pong"
