-- Opens a book and the files that it names. A book is untrusted, so those must lie at or below its folder.
local core = require("expr.core")

local files = {}

---Gives a file's bytes, or `nil, why`. It may stop after `most` + 1 of them.
---@alias expr.book.Opener fun(name: string, most: integer): string?, string?

local CHUNK = 2 ^ 20

---Reads to the end, or until there are more than `most` bytes.
---@param file file*
---@param most number
---@return string? bytes, string? why
function files.read_at_most(file, most)
  local chunks, size = {}, 0
  while size <= most do
    local chunk, why = file:read(math.floor(math.min(CHUNK, most + 1 - size)))
    if why then return nil, why end
    if not chunk then break end
    chunks[#chunks + 1], size = chunk, size + #chunk
  end
  return table.concat(chunks)
end

---@param path string
---@param most number
---@return string? bytes, string? why
function files.read(path, most)
  if path:find("\0", 1, true) then return nil, "its name has a NUL" end
  local file, why = io.open(path, "rb")
  if not file then return nil, (why or ""):match("^.*: (.*)$") or why end
  local bytes, failure = files.read_at_most(file, most)
  file:close()
  return bytes, failure
end

---"a/b.rules" gives "a/", and "b.rules" gives "".
---@param path string
---@return string
function files.folder_of(path)
  return path:match(package.config:sub(1, 1) == "/" and "^.*/" or "^.*[/\\:]") or ""
end

---@param part string
---@return boolean
local function is_device(part)
  local stem = part:lower():match("^[^. ]*")
  return ({ con = true, prn = true, aux = true, nul = true, ["conin$"] = true, ["conout$"] = true })[stem]
    or stem:find("^com%d$") ~= nil or stem:find("^lpt%d$") ~= nil
end

---The name with `/` between its parts, if it cannot lead out of a folder on any system. A book is judged alike on all
---of them: a backslash divides parts, a colon may name a drive, and Windows reads ".. " as "..".
---@param name string
---@return string? name, string? why
function files.confine(name)
  name = name:gsub("\\", "/")
  if name == "" then return nil, "it has no name" end
  if name:find("%c") then return nil, "its name has a control character" end
  local leaves = (name:find("^/") or name:find(":", 1, true)) ~= nil
  for part in name:gmatch("[^/]+") do
    if is_device(part) then return nil, "on Windows that is the name of a device" end
    leaves = leaves or part ~= "." and not part:find("[^. ]")
  end
  if leaves then
    return nil, "a book reads only files at or below its own folder, with no '..', drive or leading '/'"
  end
  return name
end

---Follows a link only to a file that is itself below the folder.
---@param folder string As `folder_of` gives it.
---@return expr.book.Opener
function files.opener(folder)
  return function(name, most)
    local root, why = core.real_path(folder .. ".")
    if not root then return nil, why end
    local path, is_file = core.real_path(folder .. name)
    if not path then return nil, is_file end
    local separator = package.config:sub(1, 1)
    if root:sub(-1) ~= separator then root = root .. separator end
    if (path .. separator):sub(1, #root) ~= root then return nil, "it is a link that leads out of the book's folder" end
    if not is_file then return nil, "it is not a plain file" end
    return files.read(path, most)
  end
end

return files
