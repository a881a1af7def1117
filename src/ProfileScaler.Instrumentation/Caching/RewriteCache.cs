using System.Reflection;
using System.Security.Cryptography;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Profiles.Sources;

namespace ProfileScaler.Instrumentation.Caching;

/// <summary>Rewrites an assembly, unless an earlier run has kept the result of the very same work.</summary>
/// <remarks>
/// What is known beforehand makes the key: the tool's build, the settings, and the content of the assembly and its
/// symbols. Which references and sources a rewrite reads is known only afterwards, so the entry lists those as
/// <see cref="Lookups"/>, and is used only if they still hold. A rewrite must therefore reach every other file through
/// the locator and the finder that it is given.
/// </remarks>
/// <param name="folder">Where results are kept, or null to keep none.</param>
/// <param name="toolBuild">Tells the code that does the rewriting from any other.</param>
internal sealed class RewriteCache(CacheFolder? folder, IReadOnlyList<string> toolBuild)
{
    private readonly FileMarks marks = new();

    public static RewriteCache None { get; } = new(folder: null, toolBuild: []);

    /// <summary>The cache for one run.</summary>
    /// <param name="location">The folder that the user has chosen, or null for none.</param>
    /// <param name="rewritingCode">An assembly that leads to all the code that rewrites.</param>
    /// <param name="note">Told why the cache is not used.</param>
    public static RewriteCache Open(string? location, Assembly rewritingCode, Action<string> note) =>
        location is null ? None : new(CacheFolder.Open(location, note), ToolBuild.Of(rewritingCode));

    /// <summary>Fills the job's stage, and returns what the rewrite did or would return.</summary>
    public T Run<T>(RewriteJob job, Func<AssemblyLocator, SourceFinder, T> rewrite)
        where T : class, IRewriteResult<T>
    {
        if (folder is null)
        {
            return rewrite(job.Locator(), job.Sources);
        }

        var key = KeyOf<T>(job);
        var entry = folder.Read(key);
        var kept = entry is null ? null : Restore<T>(entry, job);
        if (kept is not null)
        {
            return kept;
        }

        var lookups = new Lookups();
        var locator = job.Locator((name, path) => lookups.NoteReference(name, marks.Of(path)));
        var result = rewrite(locator, new SourceFinder(job.Sources, lookups.NoteSource));

        // A build that ran meanwhile may have replaced a file between its being marked and its being read.
        var isFromMarkedFiles = KeyOf<T>(job) == key && lookups.StillHold(job.Locator(), job.Sources, marks);
        if (result.MayBeKept && isFromMarkedFiles)
        {
            folder.Write(key, EntryOf(lookups, result, job.Stage));
        }

        return result;
    }

    private static byte[] EntryOf<T>(Lookups lookups, T result, string stage)
        where T : IRewriteResult<T>
    {
        using var entry = new MemoryStream();
        using var writer = new BinaryWriter(entry);
        lookups.Write(writer);

        var files = Directory.GetFiles(stage);
        writer.WriteTexts(Array.ConvertAll(files, path => Path.GetFileName(path)));
        foreach (var path in files)
        {
            writer.WriteBlock(File.ReadAllBytes(path));
        }

        result.Write(writer);
        return entry.ToArray();
    }

    /// <summary>Writes an entry's files to the stage and returns its result, or returns null if it is stale.</summary>
    private T? Restore<T>(byte[] entry, RewriteJob job)
        where T : class, IRewriteResult<T>
    {
        using var reader = new BinaryReader(new MemoryStream(entry));
        if (!Lookups.Read(reader).StillHold(job.Locator(), job.Sources, marks))
        {
            return null;
        }

        foreach (var name in reader.ReadTexts())
        {
            File.WriteAllBytes(Path.Combine(job.Stage, name), reader.ReadBlock());
        }

        return T.Read(reader);
    }

    private string KeyOf<T>(RewriteJob job)
    {
        // Cecil reads symbols from either of two files. The path keeps two checkouts from replacing each other's entry.
        var path = job.File.Path;
        string[] files = [path, Path.ChangeExtension(path, ".pdb"), $"{path}.mdb"];

        using var parts = new MemoryStream();
        using var writer = new BinaryWriter(parts);
        writer.WriteTexts(toolBuild);
        writer.WriteTexts([typeof(T).Name, path, .. files.Select(marks.Of)]);
        writer.WriteTexts(job.Settings);
        return Convert.ToHexStringLower(SHA256.HashData(parts.ToArray()));
    }
}
