// The library that ann.py imports.

staload "./sale.sats"

fn _cast {state: type} (player: service(casting(state)), role: chrole(state)): void =
  let val ch = service_request(player) in channel_send(ch, role); channel_close(ch) end

// Starts a sale, sends the other two roles to their processes, and gives Ann's.
fn open_sale (): chrole(sale_ann) = sale_create(
  llam (role) => _cast(service_lookup{casting(sale_bob)}("bob"), role),
  llam (role) => _cast(service_lookup{casting(sale_seller)}("seller"), role))
