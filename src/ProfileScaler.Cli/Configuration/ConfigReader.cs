using System.Text.Json;
using ProfileScaler.Input;

namespace ProfileScaler.Cli.Configuration;

/// <summary>
/// Reads <c>profilescaler.json</c>. It passes over nothing: a key that is unknown, repeated or of the wrong type could
/// be a gate or a scope on which the user relies.
/// </summary>
internal sealed class ConfigReader(string path)
{
    private const int NewestVersion = 1;
    private const string VersionKey = "version";
    private const string SchemaKey = "$schema";

    /// <summary>The settings, in the order of <see cref="ConfigKeys.All"/>. An empty list or false is none.</summary>
    /// <exception cref="BadInputException">The file is missing, malformed, or of a newer version.</exception>
    public List<ConfigSetting> Read(Action<string> warn)
    {
        var members = JsonMember.ReadObject(path, warn);

        // A newer version may have keys that this one lacks, so it is looked for first.
        foreach (var version in members.Where(member => member.Name == VersionKey))
        {
            RequireKnownVersion(version);
        }

        var settings = ReadSection(members, section: null).Where(setting => !setting.Values.IsEmpty);
        return [.. settings.OrderBy(setting => ConfigKeys.All.IndexOf(setting.Key))];
    }

    private static string[] NamesIn(string? section)
    {
        var names = ConfigKeys.All.Where(key => key.Section == section).Select(key => key.Name);
        return section is null ? [.. names, ConfigKeys.Gates, VersionKey, SchemaKey] : [.. names];
    }

    private static string Described(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            _ => value.GetRawText(),
        };

    private void RequireKnownVersion(JsonMember version)
    {
        var isNumber = version.Value.ValueKind == JsonValueKind.Number;
        if (isNumber && version.Value.GetDouble() > NewestVersion)
        {
            throw new BadInputException(
                $"{path} has format version {version.Value}, which needs a newer profilescaler. "
                    + $"This one reads version {NewestVersion}."
            );
        }

        if (!isNumber || version.Value.GetDouble() != NewestVersion)
        {
            throw WrongType(version, $"the number {NewestVersion}", version.Value);
        }
    }

    private List<ConfigSetting> ReadSection(ImmutableArray<JsonMember> members, string? section)
    {
        List<ConfigSetting> settings = [];
        Dictionary<string, int> lineOf = [];
        foreach (var member in members)
        {
            RequireKnown(member, section);
            var isNew = lineOf.TryAdd(member.Name, member.Line);
            if (!isNew)
            {
                throw Mistake(member, $"\"{member.Name}\" is also on line {lineOf[member.Name]}. Keep one.");
            }

            settings.AddRange(SettingsOf(member));
        }

        return settings;
    }

    private List<ConfigSetting> SettingsOf(JsonMember member)
    {
        switch (member.Name)
        {
            case VersionKey:
                return [];
            case SchemaKey:
                _ = Text(member, member.Value, "an address in quotes");
                return [];
            case ConfigKeys.Gates when member.Value.ValueKind == JsonValueKind.Object:
                return ReadSection(member.Members, member.Name);
            case ConfigKeys.Gates:
                throw WrongType(member, """an object, such as { "maxBound": 0.005 }""", member.Value);
            default:
                var key = ConfigKeys.All.Single(each => each.Name == member.Name);
                return [new ConfigSetting(key, [.. ValuesOf(member, key.Kind)], Where(member))];
        }
    }

    private void RequireKnown(JsonMember member, string? section)
    {
        var known = NamesIn(section);
        if (known.Contains(member.Name))
        {
            return;
        }

        var nearest = UsageError.Nearest(member.Name, [.. NamesIn(null), .. NamesIn(ConfigKeys.Gates)]);
        var place = section is null ? $"inside \"{ConfigKeys.Gates}\"" : $"outside \"{section}\"";
        var advice = nearest switch
        {
            null => $"The keys here are {string.Join(", ", known)}.",
            _ when known.Contains(nearest) => $"Did you mean \"{nearest}\"?",
            _ => $"Did you mean \"{nearest}\", which belongs {place}?",
        };
        throw Mistake(member, $"\"{member.Name}\" is not a key here. {advice}");
    }

    private IEnumerable<string> ValuesOf(JsonMember member, ConfigValueKind kind)
    {
        const string ListOfNames = """a list of names in quotes, such as ["a", "b"]""";
        var value = member.Value;
        return (kind, value.ValueKind) switch
        {
            (ConfigValueKind.List, JsonValueKind.Array) => value
                .EnumerateArray()
                .Select(item => Text(member, item, ListOfNames)),
            (ConfigValueKind.List, _) => throw WrongType(member, ListOfNames, value),
            (ConfigValueKind.Switch, JsonValueKind.True) => ["true"],
            (ConfigValueKind.Switch, JsonValueKind.False) => [],
            (ConfigValueKind.Switch, _) => throw WrongType(member, "true or false, without quotes", value),
            (ConfigValueKind.Number, JsonValueKind.Number) => [value.GetRawText()],
            (ConfigValueKind.Number, _) => [Text(member, value, """a number, such as 0.02 or "2%" in quotes""")],
            _ => [Resolve(Text(member, value, "a file's path in quotes"))],
        };
    }

    /// <summary>The text of a string that is not blank.</summary>
    private string Text(JsonMember member, JsonElement value, string expected)
    {
        var text = value.ValueKind == JsonValueKind.String ? value.GetString()!.Trim() : "";
        if (text.Length == 0 || text.Any(char.IsControl))
        {
            throw WrongType(member, expected, value);
        }

        return text;
    }

    /// <summary>The file is shared between systems, so either kind of slash separates folders.</summary>
    private string Resolve(string relativePath)
    {
        var portable = relativePath.Replace('\\', '/');
        return Path.GetFullPath(portable, Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    private string Where(JsonMember member) => $"{path}, line {member.Line}";

    private BadInputException Mistake(JsonMember member, string problem) => new($"{Where(member)}: {problem}");

    private BadInputException WrongType(JsonMember member, string expected, JsonElement found) =>
        Mistake(member, $"\"{member.Name}\" takes {expected}, not {Described(found)}.");
}
