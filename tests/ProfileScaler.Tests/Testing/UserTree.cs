using System.Diagnostics;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>A copy of a folder of testdata, which stands for a user's checkout. Its path has a space and a comma.</summary>
public class UserTree : IDisposable
{
    private const string Name = "my code, v2";

    private readonly ScratchFolder scratch = new();

    public UserTree(string testData)
    {
        var original = Repository.TestData(testData);
        foreach (var file in Directory.GetFiles(original, "*", SearchOption.AllDirectories))
        {
            Write(Path.GetRelativePath(original, file), File.ReadAllText(file));
        }
    }

    public string Root => scratch[Name];

    public string this[string path] => scratch[$"{Name}/{path}"];

    public string Write(string path, string text) => scratch.Write($"{Name}/{path}", text);

    /// <summary>Builds as the user would, without the tool.</summary>
    public void Build(params string[] arguments)
    {
        BuildsProgramsAttribute.RequireOnCurrentTest();
        var command = new ProcessStartInfo("dotnet", ["build", "-nodeReuse:false", .. arguments]);
        command.WorkingDirectory = Root;
        Outcome.Of(command).Succeeded();
    }

    /// <summary>Every path in the tree, with the hash of each file.</summary>
    public string[] Content() => FolderContent.Of(Root);

    /// <summary>When each assembly was last written. A compiler that runs again writes the same bytes, but later.</summary>
    public Dictionary<string, DateTime> AssemblyTimes() =>
        Directory
            .GetFiles(Root, "*.dll", SearchOption.AllDirectories)
            .ToDictionary(path => path, File.GetLastWriteTimeUtc);

    /// <summary>The folders that hold the instrumented copies of running or killed runs.</summary>
    public string[] Copies() => Directory.GetDirectories(Root, ".*-profilescaler-*", SearchOption.AllDirectories);

    public void Dispose()
    {
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }
}
