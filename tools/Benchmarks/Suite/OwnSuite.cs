using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>
/// A real suite that this project holds: its own tests of bounds, system models and tables, with the two libraries that
/// they test. It is a copy, so that it can be edited, and can be given coverlet's collector.
/// </summary>
internal sealed class OwnSuite
{
    // The libraries show their internals to an assembly of this name.
    private const string ProjectFile = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup><AssemblyName>ProfileScaler.Tests</AssemblyName></PropertyGroup>
          <ItemGroup>
            <PackageReference Include="CsCheck" />
            <PackageReference Include="coverlet.collector" VersionOverride="10.1.1" />
            <ProjectReference Include="../../src/ProfileScaler.Reliability/ProfileScaler.Reliability.csproj" />
          </ItemGroup>
        </Project>
        """;

    private const string Tests = "tests/ProfileScaler.Tests";

    /// <summary>The files to copy, each as a folder and a pattern. None of these tests needs another library.</summary>
    private static readonly (string Folder, string Pattern)[] Files =
    [
        (".", "Directory.*"),
        (".", "global.json"),
        ("src", "Directory.*"),
        ("tests", "Directory.*"),
        ($"{Tests}/Support", "ScratchFolder.cs"),
        ($"{Tests}/Reliability", "*.cs"),
        ($"{Tests}/SystemModels", "ModelFormTests.cs"),
        ($"{Tests}/SystemModels", "OpenPsaTests.cs"),
        ($"{Tests}/SystemModels", "SystemBoundTests.cs"),
        ($"{Tests}/Input", "NumberTextTests.cs"),
        ($"{Tests}/Input", "TableTests.cs"),
    ];

    private readonly string root;
    private int edits;

    /// <summary>Copies the suite to a folder, and builds it.</summary>
    public OwnSuite(string root)
    {
        this.root = root;
        foreach (var (folder, pattern) in Files)
        {
            Array.ForEach(Directory.GetFiles(Repository.PathOf(folder), pattern), Copy);
        }

        foreach (var library in Libraries)
        {
            CopySources(Repository.PathOf($"src/{library}"));
        }

        File.WriteAllText(Project, ProjectFile);
        Console.Error.WriteLine("Building the suite");
        ChildProcess.Run("dotnet", "build", Project, "-nodeReuse:false");
    }

    /// <summary>The names of the assemblies under test.</summary>
    public static string[] Libraries => ["ProfileScaler.Input", "ProfileScaler.Reliability"];

    public string Project => Path.Combine(root, Tests, "Part.Tests.csproj");

    /// <summary>Changes the code of one method of the larger library, in a way that it has never been before.</summary>
    public void Edit()
    {
        edits++;
        File.WriteAllText(
            Path.Combine(root, "src/ProfileScaler.Reliability/Edited.cs"),
            $"internal static class Edited {{ public static int Number() => {edits}; }}"
        );
    }

    private void CopySources(string folder)
    {
        Array.ForEach(Directory.GetFiles(folder), Copy);
        foreach (
            var inner in Directory.GetDirectories(folder).Where(path => Path.GetFileName(path) is not ("bin" or "obj"))
        )
        {
            CopySources(inner);
        }
    }

    private void Copy(string file)
    {
        var copy = Path.Combine(root, Path.GetRelativePath(Repository.Root, file));
        Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
        File.Copy(file, copy);
    }
}
