# An adapter for RubyGems.
require "json"

# @param request [Hash{String => Object}]
# @return [Hash{Symbol => Object}]
def answer(request)
  options = (request["options"] || []) - ["bug-compatible"]
  return { unsupported: true } unless request["dialect"] == "gem" && options.empty?

  terms = request["constraint"].split(",", -1)
  requirement = Gem::Requirement.new(terms.empty? ? [""] : terms)
  marks = request["versions"].map do |text|
    next "-" unless Gem::Version.correct?(text)

    requirement.satisfied_by?(Gem::Version.new(text)) ? "1" : "0"
  end
  { valid: true, matches: marks.join }
rescue ArgumentError => e
  { valid: false, error: e.message }
end

$stdout.sync = true
$stdin.set_encoding("UTF-8").each_line { |line| puts JSON.generate(answer(JSON.parse(line))) }
