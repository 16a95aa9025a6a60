GET "plotter"

LET start() BE plot(1, 2)
