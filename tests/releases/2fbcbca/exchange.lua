-- All that a process does on the server. The client puts `local PREFIX = ...` before this text.
--
--   member:ID      hash: the lease of a process, with its last exchange and its load
--   holds:ID       set: the keys that it keeps from expiring
--   pipe:ID        hash: one direction of a channel (reader, writer, last, taken)
--   data:ID        stream: the pipe's unread batches, each under the number of its last message
--   service:NAME   hash: "MEMBER FINGERPRINT" to the protocol's text
--   queue:NAME/FP  list: the requests that wait for a worker
--
-- The reader or the writer of a pipe is one of:
--
--   MEMBER         that process
--   @PIPE          in transit: whoever reads PIPE will get this end
--   ?NAME/FP       in a queue: any live publisher may take it
--   .              has finished
--   !CAUSE         has failed
--   >PIPE COUNT    a writer that has linked: the rest is in PIPE, after COUNT messages

-- The first argument is a JSON array. The others are batches, which it names by position.
local verb, me, keep, given = unpack(cjson.decode(ARGV[1]))
local call = redis.call

local LOST = '!the server has lost messages of this session'
local SMALL_BATCH = 16384 -- travels with its wake-up, which saves the reader a round trip
local REPLY_BYTES = 8388608 -- past this, a reply takes the batches of no further pipe
local PATIENCE_MS = 30 -- how long a request is left for a worker with fewer sessions

local function is_member(holder)
  return string.find(holder, '^%w') ~= nil
end

local function has_left(holder)
  return string.find(holder, '^[.!>]') ~= nil
end

local function notify(member, notice)
  if is_member(member) then
    call('PUBLISH', PREFIX .. 'wake:' .. member, notice)
  end
end

-- Changes run once each, in order. Questions may be asked again.
local change, question, answers = {}, {}, {}

function change.write(pipe, before, last, position)
  local key, data = PREFIX .. 'pipe:' .. pipe, PREFIX .. 'data:' .. pipe
  local reader, writer, stored = unpack(call('HMGET', key, 'reader', 'writer', 'last'))
  if writer ~= me or has_left(reader) then
    return
  end
  local batch = ARGV[position]
  if stored == '0' and before == '0' then
    call('XADD', data, '0-' .. last, 'batch', batch)
    call('PEXPIRE', data, call('PTTL', key))
  elseif stored ~= before or not call('XADD', data, 'NOMKSTREAM', '0-' .. last, 'batch', batch) then
    call('HSET', key, 'writer', LOST)
    notify(me, 'look ' .. pipe)
    return notify(reader, 'look ' .. pipe)
  end
  call('HSET', key, 'last', last)
  if #batch <= SMALL_BATCH then
    notify(reader, 'data ' .. pipe .. ' ' .. last .. ' ' .. batch)
  else
    notify(reader, 'look ' .. pipe)
  end
end

local function exchange(serial, load, changes, questions)
  local key = PREFIX .. 'member:' .. me
  local done, known, answered = unpack(call('HMGET', key, 'serial', 'load', 'answers'))
  if not done then
    return false
  elseif tonumber(done) >= tonumber(serial) then -- the reply was lost, and the client asks again
    answers = answered == '' and {} or cmsgpack.unpack(answered)
  else
    if load ~= known then
      call('HSET', key, 'load', load)
    end
    for _, step in ipairs(changes) do
      change[step[1]](unpack(step, 2))
    end
    call('HSET', key, 'serial', serial, 'answers', answers[1] and cmsgpack.pack(answers) or '')
  end
  for i = 1, #answers do
    if answers[i][1] == 'accepted' then
      question.read(answers[i][3], 0)
    end
  end
  for _, step in ipairs(questions) do
    question[step[1]](unpack(step, 2))
  end
  return answers
end

-- Most exchanges only write. Defining the functions below would add a quarter to their cost.
if verb == 'write' then
  return exchange(unpack(given))
end

local living = {}
local function alive(member)
  if living[member] == nil then
    living[member] = call('EXISTS', PREFIX .. 'member:' .. member) == 1
  end
  return living[member]
end

-- Never brings an expiry forward: another process, with a longer lease, may rely on the key.
local function prolong(key, time)
  local left = call('PTTL', PREFIX .. key)
  if left ~= -2 and left < tonumber(time) then
    call('PEXPIRE', PREFIX .. key, time)
    if key:sub(1, 5) == 'pipe:' then
      call('PEXPIRE', PREFIX .. 'data:' .. key:sub(6), time, 'GT')
    end
  end
  return left ~= -2
end

local function hold(key)
  prolong(key, keep)
  call('SADD', PREFIX .. 'holds:' .. me, key)
  call('PEXPIRE', PREFIX .. 'holds:' .. me, keep)
end

local function milliseconds()
  local time = call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end

-- The live publishers of "NAME/FP", and the protocol of one that has another fingerprint.
local function publishers(service)
  local name, wanted = string.match(service, '^(.*)/(.*)$')
  local key, found, other = PREFIX .. 'service:' .. name, {}, nil
  local fields = call('HGETALL', key)
  for i = 1, #fields, 2 do
    local member, fingerprint = string.match(fields[i], '^(%S+) (%S+)$')
    if not alive(member) then
      call('HDEL', key, fields[i])
    elseif fingerprint == wanted then
      found[#found + 1] = member
    else
      other = {fingerprint, fields[i + 1]}
    end
  end
  return found, other
end

-- '' while someone answers for this side of a pipe; otherwise how it has left.
local function fate(holder)
  local seen = {}
  while string.sub(holder, 1, 1) == '@' do
    local carrier = not seen[holder] and call('HGET', PREFIX .. 'pipe:' .. holder:sub(2), 'reader')
    if not carrier or carrier == '.' then
      return '!the other end was lost with the session that carried it'
    end
    seen[holder], holder = true, carrier
  end
  if has_left(holder) then
    return holder
  elseif is_member(holder) then
    return alive(holder) and '' or '!the process ' .. holder .. ' has died or stopped answering'
  end
  local name = string.match(holder, '^.(.*)/'):gsub('%%(%x%x)', function(code)
    return string.char(tonumber(code, 16))
  end)
  return #publishers(holder:sub(2)) > 0 and '' or '!nobody serves "' .. name .. '" any more'
end

-- A pipe lists the ends in transit in it, which must not expire before it does.
local function carry(holder, pipe)
  local carrier = PREFIX .. 'pipe:' .. holder:sub(2)
  if holder:sub(1, 1) == '@' and call('EXISTS', carrier) == 1 then
    call('HSET', carrier, '@' .. pipe, '')
    prolong('pipe:' .. pipe, call('PTTL', carrier))
  end
end

local function answer(...)
  answers[#answers + 1] = {...}
end

function change.ping(subject)
  answer('pong', subject)
end

function change.open(inlet, outlet, far)
  for pipe, ends in pairs({[inlet] = {me, far}, [outlet] = {far, me}}) do
    local key = PREFIX .. 'pipe:' .. pipe
    call('HSET', key, 'reader', ends[1], 'writer', ends[2], 'last', 0, 'taken', 0)
    hold('pipe:' .. pipe)
    carry(far, pipe)
  end
end

function change.claim(pipe, side)
  local key = PREFIX .. 'pipe:' .. pipe
  local holder = call('HGET', key, side)
  if holder and string.find(holder, '^[@?]') then
    call('HDEL', PREFIX .. 'pipe:' .. holder:sub(2), '@' .. pipe)
    call('HSET', key, side, me)
    hold('pipe:' .. pipe)
  end
end

function change.take(pipe, taken)
  local key = PREFIX .. 'pipe:' .. pipe
  local reader, writer = unpack(call('HMGET', key, 'reader', 'writer'))
  if reader == me then
    call('XTRIM', PREFIX .. 'data:' .. pipe, 'MINID', string.format('0-%d', taken + 1))
    call('HSET', key, 'taken', taken)
    notify(writer, string.format('room %s %d', pipe, taken))
  end
end

function change.leave(pipe, side, successor)
  local key = PREFIX .. 'pipe:' .. pipe
  local mine, other = unpack(call('HMGET', key, side, side == 'reader' and 'writer' or 'reader'))
  if other ~= me then
    call('SREM', PREFIX .. 'holds:' .. me, 'pipe:' .. pipe)
  end
  if mine ~= me then
    return
  end
  call('HSET', key, side, successor)
  carry(successor, pipe)
  if has_left(successor) then
    if fate(other) ~= '' then
      call('DEL', key, PREFIX .. 'data:' .. pipe)
    elseif side == 'reader' then
      call('DEL', PREFIX .. 'data:' .. pipe)
    end
    notify(other, 'look ' .. pipe)
  end
end

function change.publish(service, text, subject)
  local name, fingerprint = string.match(service, '^(.*)/(.*)$')
  call('HSET', PREFIX .. 'service:' .. name, me .. ' ' .. fingerprint, text)
  hold('service:' .. name)
  hold('queue:' .. service)
  answer('published', subject)
end

function change.withdraw(service)
  local name, fingerprint = string.match(service, '^(.*)/(.*)$')
  call('HDEL', PREFIX .. 'service:' .. name, me .. ' ' .. fingerprint)
end

local function announce(service, workers)
  for _, member in ipairs(workers) do
    notify(member, 'call ' .. service)
  end
end

function change.request(service, inlet, outlet)
  local workers, other = publishers(service)
  if #workers == 0 then
    return answer('refused', inlet, unpack(other or {}))
  end
  change.open(inlet, outlet, '?' .. service)
  local queue = PREFIX .. 'queue:' .. service
  call('RPUSH', queue, string.format('%s %s %d', outlet, inlet, milliseconds()))
  prolong('queue:' .. service, keep)
  announce(service, workers)
  answer('queued', inlet)
end

-- Whether no other worker has fewer sessions, or as many and an earlier last request.
local function my_turn(workers)
  local function standing(member)
    local load, turn = unpack(call('HMGET', PREFIX .. 'member:' .. member, 'load', 'turn'))
    return tonumber(load) or 0, tonumber(turn) or 0
  end
  local my_load, mine = standing(me)
  for _, member in ipairs(workers) do
    local load, turn = standing(member)
    if load < my_load or load == my_load and turn < mine then
      return false
    end
  end
  return true
end

function change.accept(service)
  local queue, now = PREFIX .. 'queue:' .. service, milliseconds()
  local head = call('LINDEX', queue, 0)
  while head do
    local inlet, outlet, since = string.match(head, '^(%S+) (%S+) (%d+)$')
    local writer = call('HGET', PREFIX .. 'pipe:' .. inlet, 'writer')
    if writer and fate(writer):sub(1, 1) ~= '!' then
      local workers = publishers(service)
      if math.abs(now - since) < PATIENCE_MS and not my_turn(workers) then
        return answer('later', service, PATIENCE_MS)
      end
      call('LPOP', queue)
      change.claim(inlet, 'reader')
      change.claim(outlet, 'writer')
      call('HSET', PREFIX .. 'member:' .. me, 'turn', now)
      call('HINCRBY', PREFIX .. 'member:' .. me, 'load', 1)
      if call('EXISTS', queue) == 1 then
        announce(service, workers)
      end
      return answer('accepted', service, inlet, outlet)
    end
    call('LPOP', queue) -- its client has failed
    head = call('LINDEX', queue, 0)
  end
end

local reply_bytes = 0

-- Answers only with news: batches after `received`, or a writer that has left.
function question.read(pipe, received)
  local reader, writer, last = unpack(
    call('HMGET', PREFIX .. 'pipe:' .. pipe, 'reader', 'writer', 'last'))
  if reader ~= me then
    return answer('read', pipe, LOST, received, {})
  end
  local ending, batches = fate(writer), {}
  if tonumber(last) ~= received then
    if reply_bytes >= REPLY_BYTES then
      return answer('postponed', pipe)
    end
    local from = string.format('0-%d', received + 1)
    for i, entry in ipairs(call('XRANGE', PREFIX .. 'data:' .. pipe, from, '+')) do
      batches[i] = {tonumber(entry[1]:sub(3)), entry[2][2]}
      reply_bytes = reply_bytes + #entry[2][2]
    end
  elseif ending == '' then
    return
  end
  answer('read', pipe, ending, tonumber(last), batches)
end

-- Likewise: more messages taken than `known`, or a reader that has left.
function question.probe(pipe, known)
  local reader, writer, taken = unpack(
    call('HMGET', PREFIX .. 'pipe:' .. pipe, 'reader', 'writer', 'taken'))
  if writer ~= me then
    return answer('probed', pipe, LOST, known)
  end
  local ending = fate(reader)
  if ending ~= '' or tonumber(taken) > known then
    answer('probed', pipe, ending, tonumber(taken))
  end
end

-- Puts off the expiry of all that this process holds, and of all that is on its way to it.
local function refresh()
  local pending, seen = call('SMEMBERS', PREFIX .. 'holds:' .. me), {}
  call('PEXPIRE', PREFIX .. 'holds:' .. me, keep)
  while #pending > 0 do
    local key = table.remove(pending)
    local kind = string.match(key, '^%a+')
    if not seen[key] and prolong(key, keep) then
      seen[key] = true
      if kind == 'pipe' then
        for _, field in ipairs(call('HKEYS', PREFIX .. key)) do
          pending[#pending + 1] = field:sub(1, 1) == '@' and 'pipe:' .. field:sub(2) or nil
        end
      elseif kind == 'queue' then
        for _, request in ipairs(call('LRANGE', PREFIX .. key, 0, -1)) do
          for pipe in string.gmatch(request, '(%S+) ') do
            pending[#pending + 1] = 'pipe:' .. pipe
          end
        end
      end
    end
  end
end

local lease = PREFIX .. 'member:' .. me
if verb == 'exchange' then
  return exchange(unpack(given))
elseif verb == 'join' then
  call('HSET', lease, 'serial', 0, 'load', 0)
  return call('PEXPIRE', lease, given)
elseif verb == 'quit' then
  return call('DEL', lease, PREFIX .. 'holds:' .. me)
elseif call('PEXPIRE', lease, given) == 1 and verb == 'refresh' then
  -- 'renew' does no more than that, and neither revives a lease that has lapsed.
  refresh()
end
