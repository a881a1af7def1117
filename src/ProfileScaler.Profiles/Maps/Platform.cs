namespace ProfileScaler.Profiles.Maps;

/// <summary>Recognises by their names the parts of .NET and of its languages' own libraries.</summary>
internal static class Platform
{
    private static readonly string[] Families =
    [
        "System",
        "mscorlib",
        "netstandard",
        "FSharp.Core",
        "Microsoft.CSharp",
        "Microsoft.FSharp",
        "Microsoft.VisualBasic",
        "Microsoft.Win32",
    ];

    public static bool HasAssembly(string name) => Array.Exists(Families, family => IsIn(name, family));

    /// <summary>Whether a method lies in one of their namespaces, which are named as their assemblies are.</summary>
    public static bool HasMethod(string signature) => HasAssembly(signature);

    private static bool IsIn(string name, string family) =>
        name.StartsWith(family, StringComparison.Ordinal)
        && (name.Length == family.Length || name[family.Length] == '.');
}
