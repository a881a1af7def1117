namespace ProfileScaler.Cli.Configuration;

/// <summary>A key of <c>profilescaler.json</c>, which gives a default to every command that has its option.</summary>
/// <param name="Name">The key as it is written in the file.</param>
/// <param name="Option">The option that it stands for.</param>
/// <param name="Kind">The JSON that it takes.</param>
internal sealed record ConfigKey(string Name, string Option, ConfigValueKind Kind)
{
    /// <summary>The key of the object that holds this key, or null if it is at the top of the file.</summary>
    public string? Section { get; init; }

    /// <summary>Whether it is a limit that can fail a build, so that the user must hear if it is not checked.</summary>
    public bool IsGate { get; init; }

    /// <summary>Whether the option means, in this run of a command, what the key does.</summary>
    public Func<OptionValues, bool> Concerns { get; init; } = _ => true;

    /// <summary>An option without which the key cannot be applied, or null.</summary>
    public string? Needs { get; init; }
}
