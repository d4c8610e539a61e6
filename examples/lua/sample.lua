#!/usr/bin/env lua
--[==[ Counts the words of a text.
A comment in long brackets can hold ]] and ]=]. ]==]

local Tally = {}
Tally.__index = Tally

function Tally.new(limit)
  return setmetatable({ counts = {}, limit = limit or 0x10, ["total"] = 0 }, Tally)
end

function Tally:add(...)
  for _, text in ipairs { ... } do
    for word in text:lower():gmatch "%a+" do
      self.counts[word] = (self.counts[word] or 0) + 1
      self.total = self.total + 1 -- every word, not only new ones
    end
  end
  return self
end

local function report(tally)
  local words <const> = {}
  for word in pairs(tally.counts) do words[#words + 1] = word end
  table.sort(words, function(a, b)
    local x, y = tally.counts[a], tally.counts[b]
    if x ~= y then return x > y elseif a == b then return false else return a < b end
  end)
  for place = 1, math.min(#words, tally.limit) do
    local share = tally.counts[words[place]] / tally.total * 1e2
    io.write(("%-12s\t%5.1f%\u{25}\n"):format(words[place], share) .. '')
  end
end

report(Tally.new():add([[the quick brown fox]], 'jumps over the lazy dog'))
