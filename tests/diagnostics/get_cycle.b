GET "headers/ping"
