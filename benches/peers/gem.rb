# Times RubyGems on a list and a constraint, for benches/table.
lines = File.readlines(ARGV[0], chomp: true)
requirement = Gem::Requirement.new(ARGV[1].split(","))
start = Process.clock_gettime(Process::CLOCK_MONOTONIC, :nanosecond)
count = lines.count { |line| requirement.satisfied_by?(Gem::Version.new(line)) }
puts count, (Process.clock_gettime(Process::CLOCK_MONOTONIC, :nanosecond) - start).fdiv(lines.size)
