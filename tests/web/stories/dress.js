window.heard = [];

addEventListener("fate:command", ({ target, detail: { name, args, replayed } }) => {
  window.heard.push({ name, args, replayed });
  target.append(
    Object.assign(document.createElement("figure"), { textContent: `<!--</script>${args[0]}` }),
  );
});

addEventListener("fate:line", ({ detail }) => {
  window.lastLine = detail;
});
