using System.Reflection;

namespace ExplicitCheck.Cli;

/// <summary>What the program calls itself.</summary>
internal static class Product
{
    public const string Name = "excheck";

    public static string Version => typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];
}
