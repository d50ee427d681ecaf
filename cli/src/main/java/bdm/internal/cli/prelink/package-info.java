/** The step of the build that does, once, the linking that Java would otherwise do at every start. */
package bdm.internal.cli.prelink;
