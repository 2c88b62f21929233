// An adapter for NuGet.Versioning, as the .NET SDK ships it.

using System.Text.Json;
using NuGet.Versioning;

JsonSerializerOptions json = new(JsonSerializerDefaults.Web);
while (Console.ReadLine() is string line)
{
    Console.WriteLine(JsonSerializer.Serialize(Answer(JsonSerializer.Deserialize<Request>(line, json)!), json));
}

static object Answer(Request request)
{
    if (request.Dialect != "nuget" || (request.Options ?? []).Any(option => option != "bug-compatible"))
    {
        return new { unsupported = true };
    }
    try
    {
        VersionRange range = VersionRange.Parse(request.Constraint);
        char Mark(string text) =>
            !NuGetVersion.TryParse(text, out NuGetVersion? version) ? '-' : range.Satisfies(version) ? '1' : '0';
        return new { valid = true, matches = string.Concat(request.Versions.Select(Mark)) };
    }
    catch (Exception error)
    {
        return new { valid = false, error = error.Message };
    }
}

record Request(string Dialect, string Constraint, string[] Versions, string[]? Options);
