using System.Reflection;
using System.Runtime.CompilerServices;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Hooks;

/// <summary>
/// Loads the recorder into a program. It always loads a file, since programs expect each assembly to have a
/// <see cref="Assembly.Location"/>. This is a template, like <see cref="ModuleHook"/>.
/// </summary>
/// <remarks>
/// All of the hook's reflection is here. A program that is trimmed, bundled or compiled to native code gets none of it:
/// there, the first two methods call those of <see cref="LinkedRecorder"/>, and the rest are left out.
/// </remarks>
internal static class RecorderOnDisk
{
    /// <summary>Returns the function with which a hook registers its assembly.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    internal static object Start()
    {
        // The method is found by its token, since the first search for a type by name adds much to a program's start.
        var serving = (MethodInfo)Load().ManifestModule.ResolveMethod(RecorderEntryToken())!;
        var findServing = (Func<object>)Delegate.CreateDelegate(typeof(Func<object>), serving);
        return findServing();
    }

    /// <summary>Writes a line to standard error, unless another thread has got here first.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    internal static void WarnIfFirst(string line)
    {
        // Only one thread can take this lock, which is never given back. Monitor is reached by reflection for the same
        // reason as Console is below.
        var monitor = typeof(object).Assembly.GetType("System.Threading.Monitor")!;
        var tryEnter = monitor.GetMethod("TryEnter", [typeof(object)])!;
        var isFirst = (bool)tryEnter.Invoke(null, [string.Intern(RecorderLoader.WarnedKey)])!;
        if (!isFirst)
        {
            return;
        }

        // Naming Console in code would add a reference to the user's assembly. Every runtime has this name for it.
        var console = Type.GetType("System.Console, mscorlib")!;
        var error = (TextWriter)console.GetProperty("Error")!.GetValue(null, null)!;
        error.WriteLine(line);
    }

    // LoadFile needs no entry in deps.json, and keeps the recorder out of the program's own load contexts.
    internal static Assembly Load()
    {
        var path = PrecompiledFile() ?? DeployedFile(RecorderFileName()) ?? TemporaryCopy();
        try
        {
            return Assembly.LoadFile(path);
        }
        catch (ArgumentException)
        {
            // An AssemblyLoad handler has run another instrumented assembly, which loaded this same file meanwhile.
            // LoadFile then fails to add the path to its table, and a second call finds it there.
            return Assembly.LoadFile(path);
        }
    }

    /// <summary>The recorder with machine code for this very platform, if the tool has written one.</summary>
    private static string? PrecompiledFile()
    {
        if (AppDomain.CurrentDomain.GetData("RUNTIME_IDENTIFIER") is not string platform)
        {
            return null;
        }

        return DeployedFile(Path.ChangeExtension(RecorderFileName(), platform + Recording.RecorderExtension));
    }

    /// <summary>The file of this name beside the program or beside this assembly, if it is there.</summary>
    private static string? DeployedFile(string name)
    {
        var besideProgram = Path.Combine(AppDomain.CurrentDomain.BaseDirectory ?? "", name);
        if (Path.IsPathRooted(besideProgram) && File.Exists(besideProgram))
        {
            return besideProgram;
        }

        var assembly = Assembly.GetExecutingAssembly().Location;
        if (assembly.Length == 0)
        {
            return null;
        }

        var besideAssembly = Path.Combine(Path.GetDirectoryName(assembly)!, name);
        return File.Exists(besideAssembly) ? besideAssembly : null;
    }

    /// <summary>
    /// Serves an assembly that was copied elsewhere without the recorder's file. The copy has a name that nobody can
    /// guess, and is not put in the counter folder, where other machines may be able to change it.
    /// </summary>
    private static string TemporaryCopy()
    {
        var name = "profilescaler-" + Guid.NewGuid().ToString("N") + Recording.TemporaryRecorderExtension;
        var path = Path.Combine(Path.GetTempPath(), name);
        File.WriteAllBytes(path, RecorderImage());
        return path;
    }

    // The instrumenter replaces the bodies of these three.
    internal static int RecorderEntryToken() => throw new NotSupportedException();

    internal static string RecorderFileName() => throw new NotSupportedException();

    internal static byte[] RecorderImage() => throw new NotSupportedException();
}
