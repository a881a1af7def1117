using ProfileScaler.Tools;
using Validation.Libraries.Data;

namespace Validation.Libraries;

/// <summary>A real library, with the conformance suite that serves as its tests.</summary>
/// <param name="Name">The name of its NuGet package, and of its assembly.</param>
/// <param name="Version">The release in which faults are seeded.</param>
/// <param name="Extensions">How the names of its field files end.</param>
/// <param name="Suite">Restores the texts of its conformance cases.</param>
internal sealed record Library(string Name, string Version, string[] Extensions, Func<IEnumerable<string>> Suite)
{
    public static readonly Library Markdig = new("Markdig", "1.6.0", [".md"], Suites.CommonMark) { Faults = 1_000 };
    public static readonly Library YamlDotNet = new("YamlDotNet", "18.1.0", [".yml", ".yaml"], Suites.Yaml);
    public static readonly Library Newtonsoft = new("Newtonsoft.Json", "13.0.4", [".json"], Suites.Json);

    public static readonly ImmutableArray<Library> All = [Markdig, YamlDotNet, Newtonsoft];

    /// <summary>How many faults to try.</summary>
    public int Faults { get; private init; } = 1_500;

    public bool Reads(string path) => Extensions.Contains(Path.GetExtension(path));

    public static Library Named(string name) =>
        All.FirstOrDefault(library => library.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ToolFailedException(
            $"There is no library {name}. Choose from {string.Join(", ", All.Select(library => library.Name))}."
        );
}
