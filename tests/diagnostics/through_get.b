GET "headers/outer"
