using System.Diagnostics;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

/// <summary>A team's git repository, which holds the web sample and its tests.</summary>
internal sealed class TeamRepository : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public TeamRepository()
    {
        foreach (var project in (string[])["WebShop", "WebShop.Tests"])
        {
            foreach (var file in Directory.GetFiles(Repository.TestData(project)))
            {
                Write($"{project}/{Path.GetFileName(file)}", File.ReadAllText(file));
            }
        }

        Write(".gitignore", "bin/\nobj/\n");
        Git("init", "--initial-branch", "main");
    }

    public static bool HasGit
    {
        get
        {
            var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
            var name = OperatingSystem.IsWindows() ? "git.exe" : "git";
            return folders.Any(folder => File.Exists(Path.Combine(folder, name)));
        }
    }

    public string Root => scratch["repository"];

    /// <summary>A path in the repository.</summary>
    public string this[string name] => scratch[$"repository/{name}"];

    /// <summary>A path outside it, for what the builds hand to each other.</summary>
    public string Artifact(string name) => scratch[name];

    public void Write(string name, string text) => scratch.Write($"repository/{name}", text);

    /// <summary>Replaces some text of a file, and returns the line on which the new text ends.</summary>
    public int Edit(string name, string old, string replacement)
    {
        var text = File.ReadAllText(this[name]);
        Assert.Contains(old, text, StringComparison.Ordinal);
        Write(name, text.Replace(old, replacement, StringComparison.Ordinal));

        var upToEnd = text[..text.IndexOf(old, StringComparison.Ordinal)] + replacement;
        return upToEnd.Split('\n').Length;
    }

    public void Commit(string message)
    {
        Git("add", "--all");
        Git("commit", "--message", message);
    }

    public void Git(params string[] arguments)
    {
        string[] settings =
        [
            "-c",
            "user.name=team",
            "-c",
            "user.email=team@example.invalid",
            "-c",
            "commit.gpgsign=false",
        ];
        Outcome.Of(new ProcessStartInfo("git", [.. settings, .. arguments]) { WorkingDirectory = Root }).Succeeded();
    }

    /// <summary>Runs the tool at the repository's root, where it finds profilescaler.json.</summary>
    public Outcome Run(params string[] arguments)
    {
        var command = Command.StartInfo(arguments);
        command.WorkingDirectory = Root;
        return Outcome.Of(command);
    }

    public void Dispose()
    {
        // Git makes its objects read-only, and Windows will not delete such files.
        foreach (var file in Directory.GetFiles(this[".git"], "*", SearchOption.AllDirectories))
        {
            File.SetAttributes(file, FileAttributes.Normal);
        }

        scratch.Dispose();
    }
}
