namespace ProfileScaler.Cli.Configuration;

/// <summary>What <c>profilescaler.json</c> says under one key.</summary>
/// <param name="Key">The key.</param>
/// <param name="Values">Its values, each as it would follow the key's option on a command line.</param>
/// <param name="Where">The file and line, for messages.</param>
internal sealed record ConfigSetting(ConfigKey Key, ImmutableArray<string> Values, string Where)
{
    /// <summary>The flags that would do the same.</summary>
    public string AsFlags() => string.Join(' ', Values.Select(AsFlag));

    private string AsFlag(string value) =>
        Key.Kind switch
        {
            ConfigValueKind.Switch => Key.Option,
            ConfigValueKind.Number => $"{Key.Option} {value}",
            _ => $"{Key.Option} '{value}'",
        };
}
