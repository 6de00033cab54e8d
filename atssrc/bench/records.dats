// Records and doubles: a ball bounces for N steps.

typedef ball = @{ height = double, speed = double, bounces = int }

fn step (ball: ball): ball = let
  val speed = ball.speed - 9.81 * 0.01
  val height = ball.height + speed * 0.01
in
  if height < 0.0 then @{ height = 0.0, speed = 5.0, bounces = ball.bounces + 1 }
  else @{ height = height, speed = speed, bounces = ball.bounces }
end

fun simulate (ball: ball, i: int, n: int): ball =
  if i < n then simulate(step(ball), i + 1, n) else ball

fn run (n: int): void = let
  val ball = simulate(@{ height = 1.0, speed = 0.0, bounces = 0 }, 0, n)
in
  println!(ball.bounces)
end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
