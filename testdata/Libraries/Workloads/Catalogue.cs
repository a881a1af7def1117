namespace Libraries.Workloads;

internal static class Catalogue
{
    /// <summary>By assembly name, work whose lines of output are the same on every run.</summary>
    public static readonly Dictionary<string, Func<IEnumerable<string>>> Exercises = new()
    {
        ["Humanizer"] = HumanizerWorkload.Exercise,
        ["ICSharpCode.SharpZipLib"] = SharpZipLibWorkload.Exercise,
        ["Jint"] = JintWorkload.Exercise,
        ["Markdig"] = MarkdigWorkload.Exercise,
        ["Microsoft.CodeAnalysis.CSharp"] = RoslynWorkload.Exercise,
        ["MimeKit"] = MimeKitWorkload.Exercise,
        ["Mono.Cecil"] = CecilWorkload.Exercise,
        ["Newtonsoft.Json"] = NewtonsoftWorkload.Exercise,
        ["NodaTime"] = NodaTimeWorkload.Exercise,
        ["SharpCompress"] = SharpCompressWorkload.Exercise,
    };

    /// <summary>By assembly name, other work, which runs other code and repeats more.</summary>
    public static readonly Dictionary<string, Func<IEnumerable<string>>> Variations = new()
    {
        ["Humanizer"] = HumanizerWorkload.Vary,
        ["ICSharpCode.SharpZipLib"] = SharpZipLibWorkload.Vary,
        ["Jint"] = JintWorkload.Vary,
        ["Markdig"] = MarkdigWorkload.Vary,
        ["Microsoft.CodeAnalysis.CSharp"] = RoslynWorkload.Vary,
        ["MimeKit"] = MimeKitWorkload.Vary,
        ["Mono.Cecil"] = CecilWorkload.Vary,
        ["Newtonsoft.Json"] = NewtonsoftWorkload.Vary,
        ["NodaTime"] = NodaTimeWorkload.Vary,
        ["SharpCompress"] = SharpCompressWorkload.Vary,
    };

    /// <summary>Passes of a few milliseconds, safe on any thread, which return a checksum of their results.</summary>
    public static readonly Dictionary<string, Func<long>> Timed = new()
    {
        ["deflate"] = SharpZipLibWorkload.Deflate,
        ["nodatime"] = NodaTimeWorkload.Schedule,
        ["roslyn"] = RoslynWorkload.Parse,
    };
}
