namespace ProfileScaler.Cli.Configuration;

/// <summary>The JSON that a key of <c>profilescaler.json</c> takes.</summary>
internal enum ConfigValueKind
{
    /// <summary>An array of strings, for an option that may be repeated.</summary>
    List,

    /// <summary>True or false.</summary>
    Switch,

    /// <summary>A number, or a string that holds one as a flag would, such as "2%".</summary>
    Number,

    /// <summary>A string that names a file, relative to the folder of <c>profilescaler.json</c>.</summary>
    Path,
}
