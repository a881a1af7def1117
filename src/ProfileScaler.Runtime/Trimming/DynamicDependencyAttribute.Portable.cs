#pragma warning disable IDE0130 // The trimmer knows the attribute by its full name.

namespace System.Diagnostics.CodeAnalysis;

/// <summary>
/// Has a trimmer or a native compiler keep a member that is reached by reflection. netstandard2.0 lacks this attribute.
/// </summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class DynamicDependencyAttribute(string memberSignature, string typeName, string assemblyName)
    : Attribute
{
    public string MemberSignature => memberSignature;

    public string TypeName => typeName;

    public string AssemblyName => assemblyName;
}
