lua - <<'END'
local Account = {}
Account.__index = Account
function Account.new(owner) return setmetatable({ owner = owner, balance = 0.0, log = {} }, Account) end
function Account:post(amount, ...)
  if amount < 0 and -amount > self.balance then error("overdrawn") end
  self.balance = self.balance * 1.0001 + amount / 3
  table.insert(self.log, { amount = amount, select("#", ...), ... })
  if #self.log > 40 then table.remove(self.log, 1) end
end

local function queens(n, row, columns, left, right)
  if row > n then return 1 end
  local found, free = 0, ~(columns | left | right) & ((1 << n) - 1)
  while free ~= 0 do
    local bit = free & -free
    free, found = free ~ bit, found + queens(n, row + 1, columns | bit, (left | bit) << 1, (right | bit) >> 1)
  end
  return found
end

local function counter()
  local n = 0
  return function(step) n = n + step; return n end
end

local accounts, lines = {}, {}
local numbers = coroutine.wrap(function() for i = 1, math.huge do coroutine.yield(i * 37 % 1009) end end)
for i = 1, 12000 do
  local n = numbers()
  local owner = ("owner-%03d"):format(n % 300)
  accounts[owner] = accounts[owner] or Account.new(owner)
  pcall(Account.post, accounts[owner], n - 200, "memo", i)
  local line = owner:upper() .. ";" .. tostring(n // 7) .. ";" .. math.floor(math.sqrt(n) ^ 2) .. string.rep("x", n % 5)
  local name, number = line:match("^([%u%d-]+);(%d+)")
  lines[i] = line:gsub("%d", "%0%0"):sub(1, 20):lower() .. name:byte(1) + tonumber(number) + counter()(2)
  if line:find(";1", 1, true) and not (n >= 500 or n == 3) then lines[i] = table.concat({ table.unpack(lines, i, i) }, ",") end
end
table.sort(lines)
for _ = 1, 10 do
  local all = {}
  for _, account in pairs(accounts) do all[#all + 1] = account end
  table.sort(all, function(a, b) return a.balance > b.balance end)
  for _, account in ipairs(all) do
    for piece in account.owner:gmatch("[^-]+") do io.write(piece, string.format(" %.2f\n", account.balance)) end
  end
end
print(queens(8, 1, 0, 0, 0))
END
