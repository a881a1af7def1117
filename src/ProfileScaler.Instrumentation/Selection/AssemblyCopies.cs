using System.Security.Cryptography;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Instrumentation.Selection;

/// <summary>One file of a program.</summary>
internal sealed record ProgramFile(ProgramFolder Program, string Path)
{
    /// <summary>The name of the assembly that it holds, as filters and users know it.</summary>
    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string RelativePath => System.IO.Path.GetRelativePath(Program.Root, Path);

    /// <summary>How many folders lie between the program's top folder and the file.</summary>
    public int Depth => RelativePath.Count(character => character == System.IO.Path.DirectorySeparatorChar);

    public bool HasPdb => File.Exists(System.IO.Path.ChangeExtension(Path, ".pdb"));
}

/// <summary>
/// The files that hold one build of one assembly, byte for byte. A program may load any of them, so the assembly is
/// rewritten once and the result takes the place of each.
/// </summary>
internal sealed record AssemblyCopies(IReadOnlyList<ProgramFile> Files)
{
    /// <summary>The copy to read: one with a PDB if there is any, and then the one nearest the top.</summary>
    public ProgramFile Original { get; } =
        Files.OrderByDescending(file => file.HasPdb).ThenBy(file => file.Depth).First();

    public string Name => Original.Name;

    public int LeastDepth => Files.Min(file => file.Depth);

    public static List<AssemblyCopies> Group(IEnumerable<ProgramFile> files)
    {
        var builds = files.GroupBy(file => (Path.GetFileName(file.Path), ContentHash(file.Path)));
        return [.. builds.Select(copies => new AssemblyCopies([.. copies]))];
    }

    /// <summary>
    /// Puts the files that a rewrite has staged, the assembly and its PDB, in the place of each copy.
    /// </summary>
    /// <param name="stage">The folder that holds them.</param>
    /// <param name="destinationOf">Where a file of the program belongs in the output.</param>
    public void ReplaceAll(string stage, Func<ProgramFile, string> destinationOf)
    {
        foreach (var copy in Files)
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(destinationOf(copy))!).FullName;
            foreach (var staged in Directory.GetFiles(stage))
            {
                // A copy that had no PDB gets none, so that its stack traces stay as they were.
                var isWanted = Path.GetExtension(staged) != ".pdb" || copy.HasPdb;
                if (isWanted)
                {
                    File.Copy(staged, Path.Combine(folder, Path.GetFileName(staged)), overwrite: true);
                }
            }
        }
    }

    private static string ContentHash(string path)
    {
        InputFile.RequireWithinLimit(path);
        using var content = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(content));
    }
}
