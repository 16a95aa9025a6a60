import "io"
let start() be { out("%d\n", 42) }
