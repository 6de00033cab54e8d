// Two buyers share the price of a book. The seller is paid exactly its quote, in two parts.
datasession sale among ann, bob, seller =
  ann -> seller: title(string) ::
  {price: pos} seller -> ann: quote(int(price)) :: seller -> bob: quote(int(price)) ::
  {share: nat | share <= price} ann -> bob: share(int(share)) ::
  ( bob -> seller: pay(int(price - share)) :: bob -> ann: agreed() ::
    ann -> seller: pay(int(share)) :: nil
  | bob -> seller: decline() :: bob -> ann: too_much() :: nil )

// A service that takes a role's end, and plays the role.
typedef casting(state: type) = rcv(chrole(state)) :: nil
