using Mono.Cecil;
using ProfileScaler.Runtime;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// The Runtime assembly, as a library of the program. It has a name of its own, since a program that uses this tool's
/// libraries already has the Runtime assembly, perhaps of another release.
/// </summary>
internal static class LinkedRecorderFile
{
    private const string AssemblyName = "ProfileScaler.Recorder";
    private const string FileName = AssemblyName + ".dll";

    private static readonly Version Version = typeof(LinkedRecorder).Assembly.GetName().Version!;

    /// <summary>Makes a module refer to the recorder, and returns the class that its hook must call.</summary>
    public static TypeReference AddReferenceTo(ModuleDefinition module)
    {
        var recorder = new AssemblyNameReference(AssemblyName, Version);
        module.AssemblyReferences.Add(recorder);
        return new TypeReference(typeof(LinkedRecorder).Namespace, nameof(LinkedRecorder), module, recorder);
    }

    /// <param name="folder">The program's top folder.</param>
    /// <param name="scope">The content of the scope file, which a program in one file must carry inside it.</param>
    public static void WriteTo(string folder, byte[] scope)
    {
        using var recorder = RecorderFile.Portable.Read();
        recorder.Name = FileName;
        recorder.Assembly.Name.Name = AssemblyName;
        recorder.GetType(typeof(LinkedRecorder).FullName).IsPublic = true;
        recorder.Resources.Add(
            new EmbeddedResource(Recording.ScopeFileName, ManifestResourceAttributes.Private, scope)
        );
        recorder.Write(Path.Combine(folder, FileName));
    }
}
