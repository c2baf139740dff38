-- The costliest sources that we know of within the default limits: { dialect, source }. `env` has their inputs.
local function fill(piece, opening, closing)
  opening, closing = opening or "", closing or ""
  return opening .. piece:rep(((1 << 20) - #opening - #closing) // #piece) .. closing
end

local list, map, proxy = {}, {}, {}
for i = 1, 100000 do list[i], map["key" .. i] = i + 0.1 / 3, i end
setmetatable(proxy, { __len = function() return 1 << 40 end, __index = function() return 1 end })

local env = {
  x = 1.5, big = 1e300, list = list, map = map, proxy = proxy, none = {},
  ascii = ("a"):rep(1 << 20), greek = ("Σ"):rep(1 << 19), digits = ("1"):rep(1 << 20), blank = (" "):rep(1 << 20),
}
env.A = { ascii = env.ascii, greek = env.greek, blank = env.blank }

local TRY = "(TRY %s TRAP ObjectSubscriptException GIVES 1)+"

return {
  env = env,
  { "autostore", fill('"~A::greek~" = "~A::greek~" & ', "", "YES") },
  { "autostore", fill("~A::blank~~A::blank~+", "", "1") },
  { "autostore", fill("unknown|", "", "NO") },
  { "autostore", fill('1+"a"|', "", "NO") },
  { "itp", fill("[,]", "ascii") },
  { "micromine", fill("big%x+", "", "1") },
  { "micromine", fill("ROUND(x/7,9)+", "", "1") },
  { "micromine", fill("1+[digits]+", "", "1") },
  { "micromine", fill("x+", ("DEFINED("):rep(200), "1" .. (")"):rep(200)) },
  { "gambas", 'ascii Like String(9999, "*a") & "b"' },
  { "gambas", 'ascii Like "*{" & String(9999, "a,") & "}b"' },
  { "gambas", 'RInStr(ascii, Left(ascii, 9999) & "b")' },
  { "gambas", fill('InStr(ascii, Left(ascii, 200) & "ba")+', "", "1") },
  { "gambas", fill('Len(Replace(ascii, "a", ""))+', "", "1") },
  { "gambas", fill("Val(digits)&", "", " 1") },
  { "gambas", fill("x & ", "", "1") },
  { "neon", fill("x^x+", "", "1") },
  { "neon", fill("1.0000001^99999999999+", "", "1") },
  { "neon", fill("big*1e5000 MOD 7e-6000+", "", "1") },
  { "neon", fill("0 IN list OR ", "", "FALSE") },
  { "neon", fill("list=list AND ", "", "TRUE") },
  { "neon", fill("map=map AND ", "", "TRUE") },
  { "neon", fill("map.size()+", "", "1") },
  { "neon", fill("list.toString().length()+", "", "1") },
  { "neon", fill("[greek].toString().length()+", "", "1") },
  { "neon", fill("greek[500000]&", "", '""') },
  { "neon", fill("[1 TO 9e5 STEP 1/3].size()+", "", "1") },
  { "neon", "0 IN proxy" },
  { "neon", fill(TRY:format("map.unknown"), "", "1") },
  { "neon", fill("1+", ("{("):rep(99), "1" .. ("):1}"):rep(99)) },
  { "neon", fill("9", "0x") },
}
