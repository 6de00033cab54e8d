val greeting: string
fun fresh(): int
