#include "share/atspre_staload.hats"
staload "./names.sats"
val () = println!("names is loaded")
implement greeting = "hello"
local val count = ref<int>(100) in
implement fresh() = n where { val n = !count; val () = !count := n + 1 }
end
